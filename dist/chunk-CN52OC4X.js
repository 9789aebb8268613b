import { createRequire as createBundleRequire } from 'node:module';const require = createBundleRequire(import.meta.url);
var ENDING_SIGNALS=["SIGINT","SIGTERM","SIGHUP"];export{ENDING_SIGNALS};

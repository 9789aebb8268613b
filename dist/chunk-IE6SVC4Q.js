import { createRequire as createBundleRequire } from 'node:module';const require = createBundleRequire(import.meta.url);
var DEPTHS=["quick","standard","deep"];export{DEPTHS};

import { createRequire as createBundleRequire } from 'node:module';const require = createBundleRequire(import.meta.url);
function escapePattern(text){return text.replace(/[\\^$.|?*+()[\]{}]/g,"\\$&")}export{escapePattern};

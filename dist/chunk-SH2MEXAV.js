import { createRequire as createBundleRequire } from 'node:module';const require = createBundleRequire(import.meta.url);
var WORKSPACES=new WeakMap;export{WORKSPACES};

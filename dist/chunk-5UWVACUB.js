import { createRequire as createBundleRequire } from 'node:module';const require = createBundleRequire(import.meta.url);
function isSafeForVirgil(path){return/^[\w.@+/-]+$/.test(path)&&!path.split("/").includes("..")}function virgilAnchor(title){return title.toLowerCase().replace(/[^\w\s-]/g,"").replace(/[\s-]+/g,"-")}export{isSafeForVirgil,virgilAnchor};

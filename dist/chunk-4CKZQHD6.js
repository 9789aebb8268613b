import { createRequire as createBundleRequire } from 'node:module';const require = createBundleRequire(import.meta.url);
function printable(text){return text.replace(/[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]+/gu," ")}export{printable};

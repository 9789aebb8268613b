import { createRequire as createBundleRequire } from 'node:module';const require = createBundleRequire(import.meta.url);
function printable(text){return text.replace(/[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]+/gu," ")}function unicodeEscapes(text){return text.replace(/[^]/g,unit=>`\\u${unit.charCodeAt(0).toString(16).padStart(4,"0")}`)}export{printable,unicodeEscapes};

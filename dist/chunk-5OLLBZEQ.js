import { createRequire as createBundleRequire } from 'node:module';const require = createBundleRequire(import.meta.url);
function textOf(content){return content&&"text"in content?content.text:void 0}function contentOf(bytes){return bytes.length>2e6?{unread:"too large"}:bytes.subarray(0,8e3).includes(0)?{unread:"binary"}:{text:bytes.toString("utf8")}}export{textOf,contentOf};

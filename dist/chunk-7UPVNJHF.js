import { createRequire as createBundleRequire } from 'node:module';const require = createBundleRequire(import.meta.url);
var UserError=class extends Error{name="UserError"};function messageOf(error){return error instanceof Error?error.message:String(error)}export{UserError,messageOf};

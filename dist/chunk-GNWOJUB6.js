import { createRequire as createBundleRequire } from 'node:module';const require = createBundleRequire(import.meta.url);
import{UserError}from"./chunk-7UPVNJHF.js";import"./chunk-T6SQSUD7.js";function planCode(){throw new UserError("`code` is not built yet.")}export{planCode};

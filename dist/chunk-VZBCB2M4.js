import { createRequire as createBundleRequire } from 'node:module';const require = createBundleRequire(import.meta.url);
import{UserError}from"./chunk-7UPVNJHF.js";import"./chunk-T6SQSUD7.js";function planExplore(){throw new UserError("`explore` is not built yet.")}export{planExplore};

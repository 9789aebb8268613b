import { createRequire as createBundleRequire } from 'node:module';const require = createBundleRequire(import.meta.url);
import{NO_WORDS,REPLY_SCHEMA,narrationSchema,parseNarration}from"./chunk-7IV4QNVB.js";import"./chunk-LUCUAFRA.js";import"./chunk-YCSIZ5YR.js";import"./chunk-7UPVNJHF.js";import"./chunk-T6SQSUD7.js";export{NO_WORDS,REPLY_SCHEMA,narrationSchema,parseNarration};

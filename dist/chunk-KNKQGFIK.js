import { createRequire as createBundleRequire } from 'node:module';const require = createBundleRequire(import.meta.url);
import{createHash}from"node:crypto";var HASH_DIGITS=12,COMMIT_DIGITS=7;function shortHash(text){return createHash("sha256").update(text).digest("hex").slice(0,HASH_DIGITS)}function shortCommit(hash){return hash.slice(0,COMMIT_DIGITS)}export{shortHash,shortCommit};

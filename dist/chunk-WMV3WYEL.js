import { createRequire as createBundleRequire } from 'node:module';const require = createBundleRequire(import.meta.url);
import{ignoredEditTest,lineTest}from"./chunk-CUEEPWUK.js";import"./chunk-LPGYTL5Y.js";import"./chunk-OMI2R6D6.js";import"./chunk-T6SQSUD7.js";export{ignoredEditTest,lineTest};

import { createRequire as createBundleRequire } from 'node:module';const require = createBundleRequire(import.meta.url);
import{buffer,child_process,crypto,events,fs,os,path,readline,stream,util,worker_threads}from"./chunk-HNP32BLV.js";import"./chunk-T6SQSUD7.js";export{buffer,child_process,crypto,events,fs,os,path,readline,stream,util,worker_threads};

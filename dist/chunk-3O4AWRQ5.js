import { createRequire as createBundleRequire } from 'node:module';const require = createBundleRequire(import.meta.url);
async function timed(stage,work){let start=performance.now();try{return await work()}finally{performance.measure(stage,{start})}}export{timed};

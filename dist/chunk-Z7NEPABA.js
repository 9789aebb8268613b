import { createRequire as createBundleRequire } from 'node:module';const require = createBundleRequire(import.meta.url);
function clientOptions({baseUrl,key}){return{baseURL:baseUrl,apiKey:key??"none",defaultHeaders:key===void 0?{Authorization:null}:{},maxRetries:0,logLevel:"off",fetchOptions:{redirect:"manual"}}}export{clientOptions};

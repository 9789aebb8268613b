import { createRequire as createBundleRequire } from 'node:module';const require = createBundleRequire(import.meta.url);
function wordsOf(text){return(text.match(new RegExp("\\p{Lu}+(?!\\p{Ll})|\\p{Lu}?\\p{Ll}+|\\p{Lo}+","gu"))??[]).map(word=>word.toLowerCase())}export{wordsOf};

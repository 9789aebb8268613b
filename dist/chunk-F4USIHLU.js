import { createRequire as createBundleRequire } from 'node:module';const require = createBundleRequire(import.meta.url);
function read(rules,node){return Object.hasOwn(rules,node.type)&&node.isNamed?rules[node.type]?.(node):void 0}export{read};

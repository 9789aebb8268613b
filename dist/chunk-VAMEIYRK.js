import { createRequire as createBundleRequire } from 'node:module';const require = createBundleRequire(import.meta.url);
function currentScreen(){return{columns:process.stdout.columns||80,hasColor:!process.env.NO_COLOR&&process.env.TERM!=="dumb"}}export{currentScreen};

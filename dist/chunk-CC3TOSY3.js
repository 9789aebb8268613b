import { createRequire as createBundleRequire } from 'node:module';const require = createBundleRequire(import.meta.url);
import{shortHash}from"./chunk-KNKQGFIK.js";var COMMENT="<!-- Written by pr-tour, which replaces this file while this is its last line. -->",LAST_LINE={add:text=>`${text}
${COMMENT}
`,isOn:text=>text.trimEnd().endsWith(COMMENT)},HASH_KEY={add:text=>text.replace(/\n}\n$/,`,
  "writtenBy": "${signature(JSON.parse(text))}"
}
`),isOn(text){try{let{writtenBy,...rest}=JSON.parse(text);return writtenBy===signature(rest)}catch{return!1}}};function signature(value){return`pr-tour ${shortHash(JSON.stringify(value))}`}export{LAST_LINE,HASH_KEY};

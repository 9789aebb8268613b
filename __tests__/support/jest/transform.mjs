/** All that Jest sees of a test file is a call to `environment.mjs`. */
export default { process: () => ({ code: 'await importTestFile()' }) }

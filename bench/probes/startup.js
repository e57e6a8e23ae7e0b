// Prints the time from the start of the import to the first normal value.
const start = performance.now();
const { createRng, normal } = await import('../../dist/node/index.js');
const value = createRng(1).draw(normal());
const milliseconds = performance.now() - start;
console.log(JSON.stringify({ milliseconds, value }));

const names = ['keyheap', 'keyheap/async', 'keyheap/path', 'keyheap/shared'].map((entry) =>
  Object.keys(module.require(entry)),
);
console.log(JSON.stringify(names));
module.require('./print.js');

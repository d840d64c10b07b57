// Piscina loads its file with `require`, and Node 20 aborts the whole process if a thread is ended while it requires an
// ES module. So this file imports the real entry. Piscina waits for a handler that is a promise.
const thread = import("./thread.js");

exports.run = thread.then(({ run }) => run);
exports.runSerialized = thread.then(({ runSerialized }) => runSerialized);
exports.checkModule = thread.then(({ checkModule }) => checkModule);

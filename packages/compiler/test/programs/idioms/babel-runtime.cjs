const _callSuper = require("@babel/runtime/helpers/callSuper");
const _inherits = require("@babel/runtime/helpers/inherits");
const _wrapNativeSuper = require("@babel/runtime/helpers/wrapNativeSuper");

function Failure(message) {
  const self = _callSuper(this, Failure, [message]);
  self.code = 7;
  return self;
}
_inherits(Failure, _wrapNativeSuper(Error));

const failure = new Failure("too hot");
console.log(failure.message, failure instanceof Failure, failure instanceof Error, Object.keys(failure));

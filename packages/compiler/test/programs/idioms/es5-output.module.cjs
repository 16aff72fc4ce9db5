// Classes in the shapes that tsc and Babel give them for ES5.
"use strict";
Object.defineProperty(exports, "__esModule", { value: true });
exports.Meter = exports.Square = exports.Shape = void 0;

var __extends =
  (this && this.__extends) ||
  (function () {
    var link = function (child, parent) {
      link = Object.setPrototypeOf || ({ __proto__: [] } instanceof Array && null);
      return link(child, parent);
    };
    return function (child, parent) {
      link(child, parent);
      function Between() {
        this.constructor = child;
      }
      child.prototype =
        parent === null ? Object.create(parent) : ((Between.prototype = parent.prototype), new Between());
    };
  })();

var Shape = (function () {
  function Shape(side) {
    this.side = side;
    Shape.count++;
  }
  Shape.prototype.describe = function () {
    return "side ".concat(this.side);
  };
  Shape.count = 0;
  return Shape;
})();
exports.Shape = Shape;

exports.Square = (function (_super) {
  __extends(Square, _super);
  function Square() {
    return (_super !== null && _super.apply(this, arguments)) || this;
  }
  Object.defineProperty(Square.prototype, "area", {
    get: function () {
      return this.side * this.side;
    },
    enumerable: false,
    configurable: true,
  });
  return Square;
})(Shape);

var ShapeError = (function (_super) {
  __extends(ShapeError, _super);
  function ShapeError(message) {
    var _this = _super.call(this, message) || this;
    Object.setPrototypeOf(_this, ShapeError.prototype);
    return _this;
  }
  return ShapeError;
})(Error);
Object.defineProperty(exports, "ShapeError", { enumerable: true, get: () => ShapeError });
exports.fail = function () {
  throw new ShapeError("no such shape");
};

function defineMembers(owner, members) {
  for (var index = 0; index < members.length; index++) {
    var member = members[index];
    member.enumerable = member.enumerable || false;
    member.configurable = true;
    if ("value" in member) member.writable = true;
    Object.defineProperty(owner, member.key, member);
  }
}
function _createClass(made, methods, statics) {
  if (methods) defineMembers(made.prototype, methods);
  if (statics) defineMembers(made, statics);
  return Object.defineProperty(made, "prototype", { writable: false });
}
function _classCallCheck(object, made) {
  if (!(object instanceof made)) throw new TypeError("new is missing");
}
function _callSuper(self, derived, list) {
  return Reflect.construct(
    Object.getPrototypeOf(derived),
    list || [],
    Object.getPrototypeOf(self).constructor,
  );
}
function _defineProperty(object, key, value) {
  Object.defineProperty(object, key, { value: value, enumerable: true, configurable: true, writable: true });
  return object;
}
function canReflect() {
  try {
    return !Boolean.prototype.valueOf.call(Reflect.construct(Boolean, [], function () {}));
  } catch (error) {}
}

var Counter = (function () {
  function Counter() {
    _classCallCheck(this, Counter);
    _defineProperty(this, "total", 0);
  }
  return _createClass(
    Counter,
    [
      {
        key: "add",
        value: function add() {
          this.total += arguments.length > 0 && arguments[0] !== undefined ? arguments[0] : 1;
          return this;
        },
      },
    ],
    [{ key: "unit", value: () => "m" }],
  );
})();

exports.Meter = (function (Parent) {
  function Meter() {
    _classCallCheck(this, Meter);
    var parent = Object.getPrototypeOf(Meter);
    return canReflect()
      ? Reflect.construct(parent, arguments, Object.getPrototypeOf(this).constructor)
      : null;
  }
  Meter.prototype = Object.create(Parent.prototype, {
    constructor: { value: Meter, writable: true, configurable: true },
  });
  Object.setPrototypeOf(Meter, Parent);
  defineMembers(Meter.prototype, [{ key: "label", get: () => "meter" }]);
  return Meter;
})(Counter);

exports.derive = function (Parent) {
  function Heir(first) {
    return first ? _callSuper(this, Heir, [first + 1]) : _callSuper(this, Heir, arguments);
  }
  Heir.prototype = Object.create(Parent.prototype, { constructor: { value: Heir } });
  return Object.setPrototypeOf(Heir, Parent);
};

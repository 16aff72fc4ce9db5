// `Fault` is called by its subclass too, so the other places share a function that allocates it.
class Fault {
  constructor(code, detail) {
    if (code === "") throw new TypeError("a fault needs a code");
    const lines = [`code ${code}`];
    for (const part of detail.split("/")) lines.push(`in ${part.toUpperCase()}`);
    this.code = code;
    this.text = lines.join(", ");
  }
}

class Damage extends Fault {
  constructor(path) {
    super("EIO", path);
    this.isFatal = true;
  }
}

exports.faultOf = (path) => {
  if (path.length > 12) return new Fault("ENAMETOOLONG", path.slice(0, 3));
  if (path.endsWith("/")) return new Fault(path.length > 2 ? "EISDIR" : "", path);
  if (path.startsWith("bad")) return new Damage(path);
  try {
    return new Fault(path.slice(3), `${path}/tried`);
  } catch (error) {
    return new Fault("EINVAL", error.message);
  }
};

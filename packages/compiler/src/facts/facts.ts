import type { CallGraph } from "../analysis/call-graph.js";
import { Exceptions } from "../analysis/exceptions.js";
import type { Plan } from "../analysis/instance.js";
import type { Variable } from "../analysis/steps.js";
import type { World } from "../analysis/world.js";
import { memoize } from "../memoize.js";
import type { Cell } from "../types/cell.js";
import { bytesFor, narrowestFor, type Representation } from "../types/representation.js";
import type { Family, Shape } from "../types/shapes.js";
import type { Type } from "../types/type.js";
import { findChangedLists } from "./constant-lists.js";
import { collectFields, type Field, type Fields } from "./fields.js";
import { findHotPlans } from "./heat.js";
import { Hoisting } from "./hoisting.js";
import { findLive, type IsLive } from "./liveness.js";
import { Pinning } from "./pinning.js";
import { Sharing } from "./sharing.js";
import { TypeIds } from "./type-ids.js";

/** What holds for the whole program once its analysis has ended. No pass changes it. */
export class Facts {
  readonly fields: Fields;
  readonly isLive: IsLive;
  readonly exceptions: Exceptions;
  readonly sharing: Sharing;
  readonly pinning: Pinning;
  readonly changedLists: Set<Shape>;
  readonly hotPlans: Set<Plan>;
  readonly hoisting: Hoisting;
  readonly typeIds: TypeIds;

  constructor(
    readonly world: World,
    readonly graph: CallGraph,
  ) {
    const { pruning, directReports, hoisting } = world.optimizations;
    this.fields = collectFields(world);
    this.isLive = pruning ? findLive(graph, this.fields) : () => true;
    this.exceptions = new Exceptions(graph, directReports);
    this.sharing = new Sharing(graph, this.fields);
    this.pinning = new Pinning(graph);
    this.changedLists = findChangedLists(graph);
    this.hotPlans = findHotPlans(graph);
    this.hoisting = new Hoisting(graph, this.sharing, hoisting ? this.hotPlans : new Set());
    this.typeIds = new TypeIds(world, graph, this.isLive);
  }

  representationOf(type: Type): Representation {
    if (type.isEmpty || type.isConstant) return "none";
    return this.world.optimizations.unboxing ? narrowestFor(type) : "value";
  }

  /** For a variable, a parameter or a result, which is not held at all if nothing needs it. */
  heldAs(holder: Variable | Cell): Representation {
    return this.isLive(holder) ? this.representationOf(holder.type) : "none";
  }

  /** The fields that take room, in their order in memory. What a hierarchy has in common comes first. */
  readonly storedFields: (family: Family) => readonly Field[] = memoize((family) => {
    const bytesOf = ({ type }: Field): number => bytesFor(type, this.representationOf(type));
    return [...(this.fields.get(family)?.values() ?? [])]
      .filter((field) => this.isLive(field) && this.representationOf(field.type) !== "none")
      .sort((a, b) => b.families.size - a.families.size || bytesOf(b) - bytesOf(a) || a.id - b.id);
  });
}

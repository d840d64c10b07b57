import type { OptionInfo } from "../options/declare.js";
import type { Stage } from "../step/definition.js";
import { Feature, machineOf } from "./feature.js";
import type { AnyFeatureClass } from "./feature-class.js";

/**
 * Stands for the class that `define` makes, and calls `define` when that is first needed. In the bundle for Node,
 * the build puts this around each definition of the catalogue: a program uses few of them, and making them all
 * would take a third of the import's time.
 */
export function deferredClass(type: string, define: () => AnyFeatureClass): AnyFeatureClass {
  let made: AnyFeatureClass | undefined;
  function defined(): AnyFeatureClass {
    made ??= define();
    return made;
  }

  return class extends Feature {
    // Known at once, so that looking up one type defines no other.
    static readonly type = type;

    static get stage(): Stage {
      return defined().stage;
    }

    static get summary(): string {
      return defined().summary;
    }

    static listOptions(): OptionInfo[] {
      return defined().listOptions();
    }

    constructor(given?: unknown) {
      super(machineOf(Reflect.construct(defined(), [given])).blueprint);
    }
  };
}

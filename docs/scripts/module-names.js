import { Converter, ReflectionKind } from "typedoc";

/** A typedoc plugin that names each module after its package rather than its source folder. */
export function load({ converter }) {
  converter.on(Converter.EVENT_RESOLVE_BEGIN, ({ project }) => {
    for (const module of project.getChildrenByKind(ReflectionKind.Module)) {
      module.name = module.name.replace("/src", "");
    }
  });
}

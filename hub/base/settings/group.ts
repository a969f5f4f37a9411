import { z } from 'zod';

/** Defines a nested group of settings. Every member must be optional or have a default, so the group may be omitted. */
export function group<Shape extends z.ZodRawShape>(shape: Shape) {
  const schema = z.object(shape);
  return schema.prefault({} as z.input<typeof schema>);
}

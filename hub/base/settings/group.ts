import { z } from 'zod';

/** Settings under one key. Every member has a default or is optional, so an absent group is an empty one. */
export function group<Shape extends z.ZodRawShape>(shape: Shape) {
  const schema = z.object(shape);
  return schema.prefault({} as z.input<typeof schema>);
}

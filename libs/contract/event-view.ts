import { schema, type Shown } from './schema';

/** An event as the API and the bus show it. */
export const eventViewSchema = schema.object('EventView', {
  position: schema.integer,
  type: schema.text,
  streams: schema.list(schema.text),
  recordedAt: schema.instant,
  data: schema.anyObject,
  metadata: schema.shape({ actor: schema.text, command: schema.text, correlationId: schema.text }),
});
export type EventView = Shown<typeof eventViewSchema>;

import { readFileSync } from 'node:fs';
import { Field, is, OptionalField, parseJson, readRequest } from '@daybook/contract';
import { fail, type FieldError, ok } from '@daybook/kernel';
import { EVENT_CODEC } from '@daybook/projections';
import { reasonOf } from '../following/reason';
import { redacted } from '../monitoring/redact';

const MAX_ENDPOINTS = 100;
const MAX_TYPES = 1000;
const SECRET =
  /^(?:whsec_)?((?:[A-Za-z0-9+/]{4})*(?:[A-Za-z0-9+/]{4}|[A-Za-z0-9+/]{3}=?|[A-Za-z0-9+/]{2}(?:==)?))$/;

// No message repeats a value, which may be a secret that was put in the wrong place.
const url = is.refined(is.text, (text) =>
  /^https?:\/\//i.test(text) && URL.canParse(text)
    ? ok(new URL(text))
    : fail('must be an http:// or https:// URL'),
);

const secret = is.refined<string, Buffer>(is.text, (text) => {
  const encoded = SECRET.exec(text)?.[1];
  return encoded === undefined
    ? fail('must be "whsec_" and then base64')
    : ok(Buffer.from(encoded, 'base64'));
});

const eventType = is.refined(is.text, (text) =>
  EVENT_CODEC.types.includes(text) ? ok(text) : fail('is not a type of event'),
);

export class Endpoint {
  /** What its progress is kept under. */
  @Field(is.id)
  readonly name!: string;

  @Field(url)
  readonly url!: URL;

  @Field(secret)
  readonly secret!: Buffer;

  @OptionalField(is.listOf(eventType, { min: 1, max: MAX_TYPES }))
  readonly types?: readonly string[];
}

class WebhooksDocument {
  @Field(is.listOf(is.object(Endpoint), { max: MAX_ENDPOINTS }))
  readonly webhooks!: readonly Endpoint[];

  static check({ webhooks }: WebhooksDocument): FieldError[] {
    const names = webhooks.map(({ name }) => name);
    const repeated = names.findIndex((name, index) => names.indexOf(name) < index);
    return repeated < 0
      ? []
      : [{ field: `webhooks[${repeated}].name`, message: 'is that of an earlier endpoint' }];
  }
}

/** It has neither the setting's value nor a cause, since either could hold what belongs in the file. */
export class UnusableWebhooksFile extends Error {
  constructor(reason: string) {
    super(`The webhooks file (DAYBOOK_WEBHOOKS_FILE) cannot be used: ${redacted(reason)}`);
  }
}

export function readEndpoints(file: string): readonly Endpoint[] {
  const json = parseJson(contentOf(file));
  if (!json.ok) throw new UnusableWebhooksFile('it is not JSON.');
  const document = readRequest(WebhooksDocument, json.value);
  if (!document.ok) throw new UnusableWebhooksFile(document.error.detail);
  return document.value.webhooks;
}

function contentOf(file: string): Buffer {
  try {
    return readFileSync(file);
  } catch (error) {
    throw new UnusableWebhooksFile(`it cannot be read (${reasonOf(error)}).`);
  }
}

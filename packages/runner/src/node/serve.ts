import { once } from 'node:events';
import { createServer, type IncomingMessage } from 'node:http';
import type { AddressInfo } from 'node:net';
import { checkCount, isFiniteList, isRecord, isTolerance } from '../checks.js';
import { messageOf, RunnerError, SampleError } from '../errors.js';
import { exactJson, parseJson } from '../json.js';
import type { Runner } from '../types.js';
import { readBody } from './http.js';

const UNSUPPORTED = ['Gradient', 'ApplyJacobian', 'ApplyHessian'];
const POSTED = ['ModelInfo', 'InputSizes', 'OutputSizes', 'Evaluate', ...UNSUPPORTED];
const BYTES_PER_REQUEST = 65_536;
const BYTES_PER_VALUE = 64;

/** The options of `serve`. */
export interface ServeOptions {
  /** The model's name. */
  readonly name: string;
  /** The size of its one input vector. */
  readonly inputs: number;
  /** The size of its one output vector. */
  readonly outputs: number;
  /** Stays open when the server closes. */
  readonly runner: Runner;
  /** 127.0.0.1 by default. */
  readonly host?: string;
  /** 4242 by default; 0 picks a free one. */
  readonly port?: number;
}

type Answer = readonly [status: number, body: object];

/** Offers a runner as a UM-Bridge 1.0 model. Of a request's `config`, only `tolerance` is read. */
export async function serve(options: ServeOptions): Promise<{ url: string; close(): Promise<void> }> {
  const { host = '127.0.0.1', port = 4242 } = options;
  checkCount('inputs', options.inputs, 0);
  checkCount('outputs', options.outputs, 1);
  // Node would take an empty host for every interface.
  if (host === '') throw new RunnerError('The host is empty.', 'Give 127.0.0.1, or 0.0.0.0 for every interface.');
  // Node's keep-alive timer can close a connection just as a client reuses it, which would cost a sample an attempt.
  const server = createServer({ keepAliveTimeout: 0, keepAlive: true }, async (request, response) => {
    const abandoned = new AbortController();
    response.on('close', () => response.writableEnded || abandoned.abort());
    const [status, body] = await answer(options, request, abandoned.signal).catch((error: unknown) =>
      error instanceof SampleError
        ? fault(500, 'InvalidOutput', error.reason)
        : fault(500, 'InternalError', messageOf(error)),
    );
    response.statusCode = status;
    response.setHeader('content-type', 'application/json').end(exactJson(body));
  });
  try {
    await once(server.listen(port, host), 'listening');
  } catch (error) {
    const why = (error as NodeJS.ErrnoException).code === 'EADDRINUSE' ? 'the port is in use' : messageOf(error);
    throw new RunnerError(`Cannot listen on ${host}, port ${port}: ${why}.`, 'Choose another port or host.');
  }
  return {
    url: `http://${host.includes(':') ? `[${host}]` : host}:${(server.address() as AddressInfo).port}`,
    close: () => new Promise((resolve) => server.close(() => resolve()).closeAllConnections()),
  };
}

async function answer(options: ServeOptions, request: IncomingMessage, signal: AbortSignal): Promise<Answer> {
  const { name, inputs, outputs } = options;
  const path = (request.url ?? '').replace(/^\/+|\?.*/g, '');
  if (path === 'Info') return [200, { protocolVersion: 1, models: [name] }];
  if (!POSTED.includes(path)) return fault(404, 'UnsupportedFeature', 'There is no such path; start at /Info.');
  if (request.method !== 'POST') return fault(405, 'InvalidInput', `/${path} takes POST.`);
  const limit = BYTES_PER_REQUEST + BYTES_PER_VALUE * inputs;
  const text = await readBody(request, limit);
  if (text === undefined) return fault(413, 'InvalidInput', `The request has more than ${limit} bytes.`);
  const body = parseJson(text);
  if (!isRecord(body)) return fault(400, 'InvalidInput', 'The request is no JSON object.');
  if (body.name !== name) return fault(400, 'ModelNotFound', `The only model here is "${name}".`);
  switch (path) {
    case 'ModelInfo':
      return [200, { support: { Evaluate: true, ...Object.fromEntries(UNSUPPORTED.map((one) => [one, false])) } }];
    case 'InputSizes':
      return [200, { inputSizes: [inputs] }];
    case 'OutputSizes':
      return [200, { outputSizes: [outputs] }];
    case 'Evaluate':
      return evaluate(options, body, signal);
    default:
      return fault(400, 'UnsupportedFeature', `The model does not support ${path}.`);
  }
}

async function evaluate(options: ServeOptions, body: Record<string, unknown>, signal: AbortSignal): Promise<Answer> {
  const { input } = body;
  if (!Array.isArray(input) || input.length !== 1 || !isFiniteList(input[0]) || input[0].length !== options.inputs) {
    return fault(400, 'InvalidInput', `"input" must be a list of one vector of ${options.inputs} finite numbers.`);
  }
  const config = body.config ?? {};
  // Clients in some languages write an empty object as an empty list.
  const tolerance = typeof config === 'object' ? (config as Record<string, unknown>).tolerance : NaN;
  if (!isTolerance(tolerance)) {
    return fault(400, 'InvalidInput', '"config" must be an object, and its "tolerance" a number, zero or more.');
  }
  const [{ outputs, errors, work }] = await options.runner.evaluate(input, { tolerance, signal });
  if (outputs.length !== options.outputs) {
    return fault(500, 'InvalidOutput', `The model returned ${outputs.length} outputs, not ${options.outputs}.`);
  }
  if (errors === undefined && work === undefined) return [200, { output: [outputs] }];
  // The protocol has no place for these. An infinite bar goes as null, since strict parsers refuse 1e999.
  const goalpost = { errors: errors?.map((error) => (error < Infinity ? error : null)), work };
  return [200, { output: [outputs], goalpost }];
}

function fault(status: number, type: string, message: string): Answer {
  return [status, { error: { type, message } }];
}

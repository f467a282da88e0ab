import { RunnerError, type Runner } from '@x/runner';
import { serve, startWorker } from '@x/runner/node';
import { check } from '../check.js';
import { ProblemError } from '../errors.js';
import { parseTolerance } from '../input/tolerance.js';
import { validate } from '../input/validate.js';
import type { Method } from '../method.js';
import { hasSimulator, hasSolver, isUncertain, type Problem } from '../problem.js';
import { readExpressions } from '../uncertain/expressions.js';
import { asSolveError } from '../uncertain/failures.js';
import { goalRunner } from '../uncertain/goal-samples.js';
import { InputFiles } from './input-files.js';
import { isSelfContained, openMachineRunner, queueNameOf, withScales } from './runners.js';
import type { MachineOptions, ServerOptions, Service, WorkerOptions } from './services.js';
import { watched } from './watched.js';

/** Whoever sends it is not trusted with more than data. */
function received(data: unknown): Problem {
  const problem = validate(data);
  if (isUncertain(problem) && isSelfContained(problem)) return problem;
  throw new RunnerError(
    'A worker takes no command, address or path from the queue',
    'Start the worker with the problem file.',
  );
}

/** The run sends the hashes of its files; this machine's copies must be the same. */
async function ownRunner(problem: Problem, data: unknown, options: MachineOptions): Promise<Runner> {
  const files = new InputFiles(problem, options);
  const theirs: Record<string, unknown> = { ...(data as { hashes?: object } | null)?.hashes };
  const differing = Object.keys({ ...files.hashes, ...theirs }).find((name) => files.hashes[name] !== theirs[name]);
  if (differing !== undefined) {
    const written =
      hasSolver(problem) || (files.hashes[differing] && !files.doubtful.has(differing))
        ? ''
        : ' If the program writes to it, list it under "model.writes".';
    throw new RunnerError(
      `A worker's copy of ${differing} differs from the run's`,
      `Give all machines the same files.${written}`,
    );
  }
  const scales = (data as Pick<Method, 'scales'> | null)?.scales;
  return watched(await openMachineRunner(validate(withScales(problem, scales)), options, 0), files);
}

export async function startQueueWorker(options: WorkerOptions): Promise<Service> {
  const { queue, threads, onNotice } = options;
  const own = options.problem && validate(options.problem);
  if (own && !isUncertain(own))
    throw new ProblemError(
      '"parameters" is missing',
      { path: ['parameters'] },
      'Only a problem with random parameters has samples.',
    );
  if (own) await check(own, options);
  const name = own && queueNameOf(own);
  return startWorker({
    url: queue,
    name,
    concurrency: (name && own.model?.concurrency) || (name && own.model?.umbridge ? 1 : threads),
    createModel: (data) => (name ? ownRunner(own, data, options) : openMachineRunner(received(data), { threads }, 0)),
    onEvent(event) {
      if (event.type === 'finished')
        onNotice?.(
          `Finished ${event.samples} ${event.samples === 1 ? 'sample' : 'samples'} in ${(event.milliseconds / 1000).toFixed(3)} s.`,
        );
      else
        onNotice?.(
          event.type === 'failed' ? `The sample [${event.values.join(', ')}] failed: ${event.message}` : event.message,
        );
    },
  }).catch((error: unknown) => Promise.reject(asSolveError(error, { goals: {} })));
}

export async function serveProblem(
  given: Problem,
  options: ServerOptions,
): Promise<Service & { readonly url: string }> {
  const problem = validate(given);
  await check(problem, options);
  const { name = 'forward', host, port } = options;
  const samples = await openMachineRunner(withScales(problem, undefined), options, 0);
  const goals =
    isUncertain(problem) && hasSimulator(problem)
      ? goalRunner(problem, samples, readExpressions(problem).goals)
      : samples;
  const stated = parseTolerance(problem.tolerance ?? '');
  // A simulator that takes a tolerance needs one even if the client gives none.
  const usual =
    hasSimulator(problem) && problem.method?.levels
      ? typeof stated === 'number'
        ? stated
        : (stated?.relative ?? 1e-3)
      : undefined;
  const runner: Runner = {
    evaluate: (points, settings) => goals.evaluate(points, { ...settings, tolerance: settings?.tolerance ?? usual }),
    close: () => goals.close(),
  };
  const sizes = { inputs: Object.keys(problem.parameters ?? {}).length, outputs: Object.keys(problem.goals).length };
  try {
    const server = await serve({ name, host, port, runner, ...sizes });
    return { url: server.url, close: () => server.close().then(() => runner.close()) };
  } catch (error) {
    await runner.close();
    throw asSolveError(error, problem);
  }
}

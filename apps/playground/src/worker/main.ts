import { check, parseProblem, solve } from '@x/study';
import { reportOf } from '@x/study/report';
import type { Job, Reply } from '../messages.js';
import { cycleReply } from './cycle-reply.js';
import { faultOf, PROBLEM_FILE } from './faults.js';
import { filesByPath } from './named-files.js';

const reply = (message: Reply): void => postMessage(message);

async function work(job: Job): Promise<Reply> {
  if (job.action === 'report') return { type: 'report', html: reportOf(job.snapshot) };
  const { problem, locate } = parseProblem(job.text, PROBLEM_FILE);
  const files = filesByPath(problem, job.files);
  try {
    if (job.action === 'check') return { type: 'checked', summary: await check(problem, { files }) };
    await solve(problem, { files, onCycle: (progress) => reply(cycleReply(progress)) });
    return { type: 'solved' };
  } catch (error) {
    throw locate(error);
  }
}

onmessage = ({ data }: MessageEvent<Job>) =>
  work(data).then(reply, (error: unknown) => reply({ type: 'fault', fault: faultOf(error) }));

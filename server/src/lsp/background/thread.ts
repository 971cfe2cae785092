import { Worker, type MessagePort } from 'node:worker_threads';
import { messageOf } from '../../workspace/errors';
import { shippedFile } from '../../workspace/installation';
import { Jobs, type ScanEvent } from './jobs';

interface Call {
  id: number;
  method: keyof Jobs;
  args: unknown[];
}

type Reply = { id: number; result?: unknown; failure?: string } | { event: ScanEvent };

/** The thread's side. */
export function serveJobs(port: MessagePort): void {
  const jobs = new Jobs((event) => port.postMessage({ event } satisfies Reply));
  const answer = async ({ id, method, args }: Call): Promise<void> => {
    try {
      const result: unknown = await Reflect.apply(jobs[method].bind(jobs), jobs, args);
      port.postMessage({ id, result } satisfies Reply);
    } catch (error) {
      port.postMessage({ id, failure: messageOf(error) } satisfies Reply);
    }
  };
  // bugproof-ignore missing-contract: only the class below writes to this port
  port.on('message', (call: Call) => void answer(call));
}

/** The server's side. The thread starts when it is first needed, and again after it has failed. */
export class Background {
  onEvent: (event: ScanEvent) => void = () => undefined;
  private worker?: Worker;
  private lastId = 0;
  private readonly waiting = new Map<
    number,
    { resolve: (result: never) => void; reject: (error: Error) => void }
  >();

  /** `catchUp` tells a new thread what the editor holds. */
  constructor(private readonly catchUp: () => void) {}

  call<Method extends keyof Jobs>(
    method: Method,
    ...args: Parameters<Jobs[Method]>
  ): Promise<Awaited<ReturnType<Jobs[Method]>>> {
    const worker = this.worker ?? this.start();
    const id = ++this.lastId;
    worker.postMessage({ id, method, args } satisfies Call);
    return new Promise((resolve, reject) => this.waiting.set(id, { resolve, reject }));
  }

  /** Passes a change on, if the thread is running. */
  tell<Method extends keyof Jobs>(method: Method, ...args: Parameters<Jobs[Method]>): void {
    this.worker?.postMessage({ id: 0, method, args } satisfies Call);
  }

  private start(): Worker {
    const worker = new Worker(shippedFile('dist/cli.js'), { resourceLimits: { stackSizeMb: 4 } });
    // bugproof-ignore missing-contract: the thread runs serveJobs, from this same bundle
    worker.on('message', (reply: Reply) => this.receive(reply));
    worker.on('error', (error) => {
      this.worker = undefined;
      for (const { reject } of this.waiting.values()) reject(error);
      this.waiting.clear();
    });
    worker.unref();
    this.worker = worker;
    this.catchUp();
    return worker;
  }

  private receive(reply: Reply): void {
    if ('event' in reply) return this.onEvent(reply.event);
    const caller = this.waiting.get(reply.id);
    this.waiting.delete(reply.id);
    if (reply.failure === undefined) caller?.resolve(reply.result as never);
    else if (caller) caller.reject(new Error(reply.failure));
    else console.error('bugproof:', reply.failure);
  }
}

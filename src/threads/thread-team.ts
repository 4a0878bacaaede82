import { MessageChannel, type MessagePort, receiveMessageOnPort } from "node:worker_threads";
import type { Team } from "../numerics/team.ts";

/** What one thread needs to take part. It can be handed to a new thread, with its ports transferred. */
export interface TeamLink {
  /** One shared number: how many parts have been claimed, counted over all loops. */
  claimed: Int32Array;
  /** One to each of the other threads. */
  ports: MessagePort[];
}

export function linkThreads(threadCount: number): TeamLink[] {
  const claimed = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
  const links = Array.from({ length: threadCount }, (): TeamLink => ({ claimed, ports: [] }));
  for (const [index, link] of links.entries()) {
    for (const other of links.slice(0, index)) {
      const { port1, port2 } = new MessageChannel();
      link.ports.push(port1);
      other.ports.push(port2);
    }
  }
  return links;
}

/**
 * Each thread claims parts as it goes, and sends its results to the others. Nobody waits: a part that was claimed but
 * has not arrived is done again. So a thread that is late, slow or dead cannot hold the others up.
 */
export class ThreadTeam implements Team {
  private partsSoFar = 0;
  private readonly results = new Map<number, unknown>();

  constructor(private readonly link: TeamLink) {}

  share<Part>(count: number, partLength: number, work: (first: number, end: number) => Part): Part[] {
    const partCount = Math.ceil(count / partLength);
    const firstPart = this.partsSoFar;
    const own = new Map<number, Part>();
    const compute = (part: number): Part => {
      const first = (part - firstPart) * partLength;
      return work(first, Math.min(count, first + partLength));
    };
    this.partsSoFar += partCount;
    for (let part = this.claim(firstPart); part !== undefined; part = this.claim(firstPart)) {
      own.set(part, compute(part));
      for (const port of this.link.ports) port.postMessage([part, own.get(part)]);
    }
    return Array.from({ length: partCount }, (_, index) => {
      const part = firstPart + index;
      return own.get(part) ?? this.received<Part>(part) ?? compute(part);
    });
  }

  /** The next part of the present loop that nobody has. */
  private claim(firstPart: number): number | undefined {
    const { claimed } = this.link;
    for (;;) {
      const seen = Atomics.load(claimed, 0);
      // An earlier loop that ended in an error has left parts unclaimed.
      const part = Math.max(seen, firstPart);
      if (part >= this.partsSoFar) return undefined;
      if (Atomics.compareExchange(claimed, 0, seen, part + 1) === seen) return part;
    }
  }

  private received<Part>(wanted: number): Part | undefined {
    for (const port of this.link.ports) {
      for (let mail = receiveMessageOnPort(port); mail; mail = receiveMessageOnPort(port)) {
        const [part, result]: [number, unknown] = mail.message;
        if (part >= wanted) this.results.set(part, result);
      }
    }
    const result = this.results.get(wanted) as Part | undefined;
    this.results.delete(wanted);
    return result;
  }
}

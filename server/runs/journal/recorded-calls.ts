/** Answers host calls from a journal. They are matched by function and arguments, not by order. */

import type { HostReply, HostRequest } from "../../../interpreter/runtime/host.js";
import { shorten } from "../../../interpreter/syntax/shorten.js";
import { orderlessKey } from "../../json/comparing.js";
import type { RecordedCall } from "./format.js";

export type Invocation = Exclude<HostRequest, { action: "next" }>;

/** One call with all that it gave. Only a function whose items come in pages gives several replies. */
export interface WholeCall {
  readonly request: Invocation;
  /** Such as `shop.price`, or `shop.Cart.add` for a method. */
  readonly name: string;
  readonly replies: HostReply[];
}

/** The calls with the same function and arguments, and how many of them have been given. */
interface Answers {
  readonly calls: WholeCall[];
  used: number;
}

const SHOWN_ARGUMENTS = 200;

export function keyOf(request: Invocation): string {
  const receiver = request.action === "method" ? request.token : "";
  return `${receiver} ${request.name} ${orderlessKey(request.argsJson)}`;
}

export class RecordedCalls {
  /** In the order in which they were made. */
  readonly all: WholeCall[] = [];
  /** The first call that the journal could not answer, as a script would write it. */
  unanswered: string | undefined;

  private readonly types = new Map<string, string>();
  private byKey: Map<string, Answers> | undefined;
  /** The unfinished walks of the replay, by cursor. */
  private readonly walks = new Map<number, { readonly call: WholeCall; readonly page: number }>();
  private nextCursor = 0;

  constructor(recorded: readonly RecordedCall[] = []) {
    const byCursor = new Map<number, WholeCall>();

    for (const [request, reply] of recorded) {
      const call = request.action === "next" ? byCursor.get(request.cursor) : this.add(request);
      call?.replies.push(reply);

      if ("json" in reply) {
        for (const [token, type] of reply.handles) {
          this.types.set(token, type);
        }
        if (call !== undefined && reply.cursor !== null) {
          byCursor.set(reply.cursor, call);
        }
      }
    }
  }

  /** A call that is made more often than it was recorded gets the last answer again. */
  answer(request: HostRequest): HostReply {
    if (request.action === "next") {
      const walk = this.walks.get(request.cursor);
      this.walks.delete(request.cursor);
      return walk === undefined
        ? this.lack("the next page of a list")
        : this.page(walk.call, walk.page);
    }

    const unused = this.takeUnused(request);
    if (unused !== undefined) {
      return unused;
    }

    // Giving a handle again could make two objects into one.
    const last = this.answersTo(request)?.calls.at(-1);
    return last === undefined || last.replies.some(hasHandles)
      ? this.lack(describe({ name: this.nameOf(request), request }))
      : this.page(last, 0);
  }

  /** The next answer to this call that has not been given yet. */
  takeUnused(request: Invocation): HostReply | undefined {
    const answers = this.answersTo(request);
    const call = answers?.calls[answers.used];
    if (answers === undefined || call === undefined) {
      return undefined;
    }

    answers.used += 1;
    return this.page(call, 0);
  }

  private add(request: Invocation): WholeCall {
    const call = { request, name: this.nameOf(request), replies: [] };
    this.all.push(call);
    return call;
  }

  private nameOf(request: Invocation): string {
    const type = request.action === "method" ? this.types.get(request.token) : undefined;
    return type === undefined ? request.name : `${type}.${request.name}`;
  }

  private answersTo(request: Invocation): Answers | undefined {
    if (this.byKey === undefined) {
      this.byKey = new Map();
      for (const call of this.all) {
        const key = keyOf(call.request);
        const answers = this.byKey.get(key) ?? { calls: [], used: 0 };
        answers.calls.push(call);
        this.byKey.set(key, answers);
      }
    }
    return this.byKey.get(keyOf(request));
  }

  private page(call: WholeCall, page: number): HostReply {
    const reply = call.replies[page];
    if (reply === undefined) {
      return this.lack(`the rest of ${describe(call)}`);
    }
    if ("error" in reply || reply.cursor === null) {
      return reply;
    }

    const cursor = this.nextCursor++;
    this.walks.set(cursor, { call, page: page + 1 });
    return { ...reply, cursor };
  }

  private lack(what: string): HostReply {
    this.unanswered ??= what;
    return { error: "Error", message: `the run's journal has no answer to ${what}` };
  }
}

function hasHandles(reply: HostReply): boolean {
  return "handles" in reply && reply.handles.length > 0;
}

export function describe({ name, request }: Pick<WholeCall, "name" | "request">): string {
  const list = request.argsJson.slice(1, -1);
  return `${shorten(name, SHOWN_ARGUMENTS)}(${shorten(list, SHOWN_ARGUMENTS)})`;
}

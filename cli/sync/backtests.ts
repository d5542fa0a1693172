/** For `massbox push --dry-run`: what the changes would have done to past runs. */

import {
  type Backtest,
  type BacktestItem,
  type Client,
  stringifyJson,
} from "../../client/index.js";
import { shorten } from "../../interpreter/syntax/shorten.js";
import { printable } from "../error-text.js";
import { EXIT_CODES } from "../exit-codes.js";
import { type Change, changesCode } from "./changes.js";
import { counted } from "./pairing.js";

const MOST_ITEMS = 10;
const LONGEST_VALUE = 200;

/** Gives the exit code. */
export async function printBacktests(
  client: Client,
  changes: readonly Change[],
  limit: number,
): Promise<number> {
  let breaks = false;
  let differs = false;

  for (const change of limit === 0 ? [] : changes) {
    const { before, fields, file } = change;
    if (before === undefined || !changesCode(change)) {
      continue;
    }

    const others = changes.filter((other) => other !== change && mayMeet(other, change));
    const backtest = await client.scripts.backtest(before.id, {
      source: fields.source,
      language: fields.language,
      others: others.map(({ fields: { name, source, language, shared, customerId } }) => ({
        name,
        source,
        language,
        shared,
        customerId,
      })),
      limit,
    });

    printBacktest(file, backtest);
    breaks ||= backtest.failed > 0;
    differs ||= backtest.same < backtest.total;
  }

  if (breaks) {
    return EXIT_CODES.failure;
  }
  return differs ? EXIT_CODES.changedRuns : EXIT_CODES.success;
}

/** Scripts of two different customers are never part of one run. */
function mayMeet({ fields: one }: Change, { fields: other }: Change): boolean {
  return (
    one.customerId === null || other.customerId === null || one.customerId === other.customerId
  );
}

function printBacktest(file: string, backtest: Backtest): void {
  const { total, same, changed, failed, unanswered, items } = backtest;
  const counts = `${same} same, ${changed} changed, ${failed} failed, ${unanswered} unanswered`;
  const lines = [
    `\nBacktest of ${file}: ${total === 0 ? "no past runs" : `${counted(total, "run")}, ${counts}`}`,
  ];

  const failuresFirst = items.toSorted(
    (one, other) => Number(other.verdict === "failed") - Number(one.verdict === "failed"),
  );
  const shown = failuresFirst.slice(0, MOST_ITEMS);
  for (const { runId, verdict, scriptName, note, before, after } of shown) {
    lines.push(
      `  ${verdict} ${runId}${scriptName === null ? "" : ` (${scriptName})`}`,
      `    before: ${describe(before)}`,
      `    after:  ${describe(after)}`,
      ...(note === null ? [] : [`    ${note}`]),
    );
  }

  if (total - same > shown.length) {
    lines.push(`  and ${total - same - shown.length} more`);
  }
  console.log(printable(lines.join("\n")));
}

function describe({ status, value, error }: BacktestItem["before"]): string {
  const failure = error === null ? status : `${error.kind}: ${error.message}`;
  const text = status === "ok" ? String(stringifyJson(value)) : failure;
  return shorten(text, LONGEST_VALUE);
}

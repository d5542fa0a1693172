/** The tools that one backend offers, and the MCP server that serves a set of tools. */

import {
  type CallToolResult,
  ProtocolError,
  ProtocolErrorCode,
  Server,
  type Tool,
} from "@modelcontextprotocol/server";
import { z } from "zod";
import { shorten } from "../../interpreter/syntax/shorten.js";
import { VERSION } from "../../sandbox/installation.js";
import { type Backend, ToolRefusal } from "./backend.js";
import { textResult } from "./run-results.js";
import { TOOLS, type ToolDefinition } from "./tools.js";

const INSTRUCTIONS =
  "Massbox runs scripts in a sandbox, under limits on time and memory. Call help for the languages, " +
  "the limits, and the host modules and stored scripts that you can use.";

const LONGEST_COMPLAINT = 2000;

const GRANTEE_ARGUMENTS = ["customerId", "writes"] as const;

export interface Toolbox {
  list(signal: AbortSignal): Promise<Tool[]>;
  /** An `input` among the arguments is a `RawInput`. */
  call(name: string, given: Record<string, unknown>, signal: AbortSignal): Promise<CallToolResult>;
}

/**
 * The package's `McpServer` would need every description before it answers a call. Those name stored
 * scripts, and a server is made for each request, so this one builds them only for a listing.
 */
export function mcpServerOf(toolbox: Toolbox): Server {
  const server = new Server(
    { name: "massbox", version: VERSION },
    { capabilities: { tools: {} }, instructions: INSTRUCTIONS },
  );

  server.setRequestHandler("tools/list", async (_request, { mcpReq }) => ({
    tools: await toolbox.list(mcpReq.signal),
  }));
  server.setRequestHandler("tools/call", async ({ params }, { mcpReq }) => {
    const result = await toolbox.call(params.name, params.arguments ?? {}, mcpReq.signal);
    return server.projectCallToolResult(result, undefined);
  });
  return server;
}

export function toolboxOf(backend: Backend): Toolbox {
  const mayUse = ({ scopes }: ToolDefinition): boolean =>
    scopes?.some((scope) => backend.hasScope(scope)) ?? true;

  function explain(error: unknown): string {
    return error instanceof ToolRefusal ? error.message : backend.explain(error as Error);
  }

  return {
    list(): Promise<Tool[]> {
      const usable = [...TOOLS].filter(([, tool]) => mayUse(tool));
      return Promise.all(usable.map(([name, tool]) => listingOf(name, tool, backend))).catch(
        (error: unknown) => {
          throw new ProtocolError(ProtocolErrorCode.InternalError, explain(error));
        },
      );
    },

    async call(
      name: string,
      given: Record<string, unknown>,
      signal: AbortSignal,
    ): Promise<CallToolResult> {
      const tool = TOOLS.get(name);
      if (tool === undefined) {
        throw new ProtocolError(
          ProtocolErrorCode.InvalidParams,
          `there is no tool ${shorten(name, 80)}`,
        );
      }
      if (!mayUse(tool)) {
        return textResult(
          `forbidden: ${name} needs a key with the scope ${tool.scopes?.join(" or ")}`,
          true,
        );
      }

      // These go in a result, where the model sees them and can correct its call.
      const checked = tool.arguments.safeParse(given);
      if (!checked.success) {
        return textResult(
          `invalid_request: ${shorten(z.prettifyError(checked.error), LONGEST_COMPLAINT)}`,
          true,
        );
      }
      return tool
        .call(backend, checked.data, signal)
        .catch((error: unknown) => textResult(explain(error), true));
    },
  };
}

async function listingOf(name: string, tool: ToolDefinition, backend: Backend): Promise<Tool> {
  const inputSchema = jsonSchemaOf(tool.arguments);
  for (const argument of GRANTEE_ARGUMENTS.filter((each) => !backend.grantable.includes(each))) {
    delete inputSchema.properties?.[argument];
  }

  return {
    name,
    description: await tool.describe(backend),
    inputSchema,
    outputSchema: tool.result && jsonSchemaOf(tool.result),
    annotations: tool.annotations,
  };
}

/** Without `$schema`, whose value is the protocol's default and which some clients cannot resolve. */
function jsonSchemaOf(schema: z.ZodType): Tool["inputSchema"] {
  const { $schema: _dialect, ...described } = z.toJSONSchema(schema, { io: "input" });
  return described as Tool["inputSchema"];
}

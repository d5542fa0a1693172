/** Serves the bundled console. Its policy allows nothing but this server's own files. */

import { randomBytes } from "node:crypto";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import helmet from "@fastify/helmet";
import staticFiles from "@fastify/static";
import type { FastifyInstance, FastifyReply, FastifyRequest } from "fastify";
import { PACKAGE_ROOT } from "../installation.js";

const FOLDER = join(PACKAGE_ROOT, "dist", "console");

/** The nonce is for the style sheet that CodeMirror writes. No script gets one. */
function policy(nonce: string): string {
  return [
    "default-src 'none'",
    "script-src 'self'",
    `style-src 'self' 'nonce-${nonce}'`,
    "img-src 'self'",
    "connect-src 'self'",
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
  ].join("; ");
}

async function sendPage(_request: FastifyRequest, reply: FastifyReply): Promise<string> {
  const page = await readFile(join(FOLDER, "index.html"), "utf8");
  const nonce = randomBytes(16).toString("base64");

  reply.type("text/html; charset=utf-8");
  reply.headers({ "cache-control": "no-store", "content-security-policy": policy(nonce) });
  return page.replace("STYLE_NONCE", nonce);
}

/** Takes a scope of its own, which keeps Helmet off the API's path. */
export async function addConsolePages(pages: FastifyInstance): Promise<void> {
  const hidden = { schema: { hide: true } };

  await pages.register(helmet, {
    contentSecurityPolicy: false,
    strictTransportSecurity: false,
    frameguard: { action: "deny" },
  });
  // An asset's name holds the hash of its content.
  await pages.register(staticFiles, {
    root: join(FOLDER, "assets"),
    prefix: "/console/assets/",
    index: false,
    immutable: true,
    maxAge: "1y",
  });

  pages.get("/", hidden, (_request, reply) => reply.redirect("/console"));
  pages.get("/console", hidden, sendPage);
  pages.get("/console/*", hidden, sendPage);
}

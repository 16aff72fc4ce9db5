import { bindCases, openCases } from "./common.js";
import { dnsCases } from "./dns.js";
import { Plan, type SocketRig } from "./rig.js";
import { streamCases } from "./stream.js";
import { tcpCases } from "./tcp.js";
import { tlsCases } from "./tls.js";
import { udpCases } from "./udp.js";

/**
 * Declares the 76 cases of Mbed's socket test plan. One that the plan marks SHOULD is skipped if it meets UNSUPPORTED,
 * unless `skipsUnsupported` is false.
 */
export function socketSuite(
  getRig: () => SocketRig,
  options: { readonly skipsUnsupported?: boolean } = {},
): void {
  const plan = new Plan(getRig, options.skipsUnsupported ?? true);
  for (const kind of ["UDP", "TCP", "TLS"] as const) openCases(plan, kind);
  for (const kind of ["UDP", "TCP"] as const) bindCases(plan, kind);
  udpCases(plan);
  for (const kind of ["TCP", "TLS"] as const) streamCases(plan, kind);
  tcpCases(plan);
  tlsCases(plan);
  dnsCases(plan);
}

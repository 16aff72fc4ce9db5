import { bindCases, openCases } from "./common.js";
import { dnsCases } from "./dns.js";
import { type Kind, Plan, type SocketRig } from "./rig.js";
import { streamCases } from "./stream.js";
import { tcpCases } from "./tcp.js";
import { tlsCases } from "./tls.js";
import { udpCases } from "./udp.js";

/**
 * Declares the 76 cases of Mbed's socket test plan. One that the plan marks SHOULD is skipped if it meets UNSUPPORTED,
 * unless `skipsUnsupported` is false. `hasTls: false` leaves the cases of TLS out.
 */
export function socketSuite(
  getRig: () => SocketRig,
  options: { readonly skipsUnsupported?: boolean; readonly hasTls?: boolean } = {},
): void {
  const plan = new Plan(getRig, options.skipsUnsupported ?? true);
  const hasTls = options.hasTls ?? true;
  const streams: Kind[] = hasTls ? ["TCP", "TLS"] : ["TCP"];
  for (const kind of ["UDP" as const, ...streams]) openCases(plan, kind);
  for (const kind of ["UDP", "TCP"] as const) bindCases(plan, kind);
  udpCases(plan);
  for (const kind of streams) streamCases(plan, kind);
  tcpCases(plan);
  if (hasTls) tlsCases(plan);
  dnsCases(plan);
}

/** Declares the cases of TLS alone, for a `TlsLayer`. None is skipped. */
export function tlsSuite(getRig: () => SocketRig): void {
  const plan = new Plan(getRig, false);
  openCases(plan, "TLS");
  streamCases(plan, "TLS");
  tlsCases(plan);
}

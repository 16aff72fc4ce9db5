// Records that name a host. RFC 3597, section 4, lets only the types of RFC 1035 compress their names.
import type { Codec } from "./codec.js";
import type { MxData, SoaData, SrvData } from "./data.js";

/** NS, CNAME and PTR. */
export const host: Codec<string> = {
  read: (reader) => reader.name(),
  write: (writer, name) => writer.name(name, true),
  format: (name) => name,
};

export const dname: Codec<string> = {
  read: (reader) => reader.name(),
  write: (writer, name) => writer.name(name, false),
  format: (name) => name,
};

export const soa: Codec<SoaData> = {
  read: (reader) => ({
    primary: reader.name(),
    mailbox: reader.name(),
    serial: reader.uint32(),
    refresh: reader.uint32(),
    retry: reader.uint32(),
    expire: reader.uint32(),
    minimum: reader.uint32(),
  }),
  write(writer, data) {
    writer.name(data.primary, true);
    writer.name(data.mailbox, true);
    writer.uint32("serial", data.serial);
    writer.uint32("refresh", data.refresh);
    writer.uint32("retry", data.retry);
    writer.uint32("expire", data.expire);
    writer.uint32("minimum", data.minimum);
  },
  format: ({ primary, mailbox, serial, refresh, retry, expire, minimum }) =>
    `${primary} ${mailbox} ${serial} ${refresh} ${retry} ${expire} ${minimum}`,
};

export const mx: Codec<MxData> = {
  read: (reader) => ({ preference: reader.uint16(), exchange: reader.name() }),
  write(writer, data) {
    writer.uint16("preference", data.preference);
    writer.name(data.exchange, true);
  },
  format: ({ preference, exchange }) => `${preference} ${exchange}`,
};

export const srv: Codec<SrvData> = {
  read: (reader) => ({
    priority: reader.uint16(),
    weight: reader.uint16(),
    port: reader.uint16(),
    target: reader.name(),
  }),
  write(writer, data) {
    writer.uint16("priority", data.priority);
    writer.uint16("weight", data.weight);
    writer.uint16("port", data.port);
    writer.name(data.target, false);
  },
  format: ({ priority, weight, port, target }) => `${priority} ${weight} ${port} ${target}`,
};

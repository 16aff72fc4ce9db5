export { MqttClient, type MqttState, type PublishOptions, type SubscribeOptions } from "./client.js";
export { MqttError, type MqttErrorCode } from "./error.js";
export type { Message, MessageOptions, MessageProperties, Qos } from "./message.js";
export type { MqttOptions, Will } from "./options.js";
export type { MessageHandler } from "./session/subscriptions.js";
export { matchesTopic } from "./topic.js";

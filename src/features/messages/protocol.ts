export type MessagesProtocol = {
  toPage: {
    message(data: unknown, ports: MessagePort[]): void;
    progress(value: number): void;
  };
  toScene: { message(data: unknown, ports: MessagePort[]): void };
};

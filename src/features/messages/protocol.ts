export type MessagesProtocol = {
  toPage: {
    emit(type: string, detail: unknown): void;
    message(data: unknown, ports: MessagePort[]): void;
    progress(value: number): void;
  };
  toScene: { message(data: unknown, ports: MessagePort[]): void };
};

export type CommandFormat = 'text' | 'json';

interface Command {
  /** Empty at rest. */
  readonly gesture: string;
  readonly text: string;
  readonly pose: Readonly<Record<string, number>>;
  readonly speed: number;
}

interface Line {
  readonly onReopen: (() => void)[];
  /** Never rejects. */
  write(text: string): Promise<unknown>;
}

/** Makes a line for each change of command, and writes it to the prosthesis if there is one. */
export class Actuator {
  private written?: string;
  /** The gateway's own command for rest, kept for when the gateway is not there to give it. */
  private restCommand?: Command;
  private writing?: Promise<unknown>;

  constructor(
    private readonly format: CommandFormat,
    private readonly line?: Line,
    private readonly onChange?: (written: string) => void,
  ) {
    line?.onReopen.push(() => this.write());
  }

  obey(command: Command): void {
    const { gesture, text, pose, speed } = command;
    if (!gesture) this.restCommand = command;
    const written =
      this.format === 'json'
        ? JSON.stringify({ text, pose, speed: Number(speed.toFixed(2)) })
        : text.replace(/\p{Cc}/gu, ' ');
    if (written === this.written) return;
    this.written = written;
    this.onChange?.(written);
    this.write();
  }

  rest(): void {
    if (this.restCommand) this.obey(this.restCommand);
  }

  /** Goes to rest, and waits until that has been written. */
  async settle(): Promise<void> {
    this.rest();
    while (this.writing) await this.writing;
  }

  /** One line is on its way at a time, so a slow port gets the newest command next, and no backlog. */
  private write(): void {
    const { written, line } = this;
    if (!line || written === undefined || this.writing) return;
    this.writing = line.write(`${written}\n`).then(() => {
      this.writing = undefined;
      if (this.written !== written) this.write();
    });
  }
}

// Commands that must go out even if no reply reaches us, such as those of the full stop.
import { type Answer, encodeCommand } from '../../protocol/frames.js';
import type { Instruction } from '../../protocol/instructions.js';
import { effectOf } from '../effects.js';
import { acceptReply, type Link } from './link.js';

/** How long each command waits for its reply before the next one goes out regardless. */
const URGENT_TIMEOUT_MS = 100;

/** Sends each at once, with no sync and no second try. Gives only answers that cannot be an earlier command's. */
export function sendUnchecked(link: Link, commands: readonly Instruction[]): Promise<(Answer | undefined)[]> {
  const { line, peer } = link;
  return line.reserve(async () => {
    const answers: (Answer | undefined)[] = [];
    for (const command of commands) {
      const plan = peer.replies.plan(command, effectOf(command, peer.downloading === true));
      const inSync = plan !== 'syncFirst';
      const { kind, frame } = await line.exchange({
        peer,
        address: link.address,
        command,
        frame: encodeCommand(link.address, command),
        onSameReply: inSync ? plan : 'accept',
        timeoutMs: Math.min(link.timeoutMs, URGENT_TIMEOUT_MS),
        endsOnNoise: true,
        reserved: true,
        onAnswer: (reply) => (inSync ? peer.replies.noteReply(command, reply) : peer.replies.noteUnanswered(command)),
      });
      answers.push(frame && kind === 'answer' && inSync ? acceptReply(link, command, frame) : undefined);
    }
    return answers;
  });
}

import { Lockup } from '../../engine/cpu';
import { parseChoice, parseInteger, refuseExtra } from '../arguments';
import { CheckFailure, type ScenarioCommand } from '../command';
import { auditWire } from '../wire/audit';
import { type Check, CHECKS } from '../wire/judge';

const ALL_CHECKS = Object.keys(CHECKS) as Check[];

export const audit: ScenarioCommand = {
  name: 'audit',
  usage: 'audit [CHECK...]',
  summary: "From here on, fails the run when a driver's claims disagree with the wire",
  keywords: CHECKS,
  parse(words) {
    const checks =
      words.length > 0 ? words.map((text, word) => parseChoice({ text, word }, 'check', ALL_CHECKS)) : ALL_CHECKS;
    return {
      run({ machine }) {
        auditWire(machine, ({ check, message }, isInDriver) => {
          // A driver that is left in the middle of a call cannot be entered again.
          if (checks.includes(check)) throw new (isInDriver ? Lockup : CheckFailure)(`${message} [${check}]`);
        });
      },
    };
  },
};

/** It does nothing itself: the debugger finds it among the statements. */
export const breakpoint: ScenarioCommand = {
  name: 'breakpoint',
  usage: 'breakpoint [EVENTS]',
  summary: 'Stops the debugger at the next command, or that many events into it',
  parse([events = '0', extra]) {
    refuseExtra(extra === undefined ? undefined : { text: extra, word: 1 }, this.usage);
    parseInteger({ text: events, word: 0 }, 'the count of events', 0, Number.MAX_SAFE_INTEGER);
    return { run: () => undefined };
  },
};

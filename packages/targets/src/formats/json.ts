import { InputError } from '@cubewalk/core';
import { parseJsonObject } from '../reading/json.js';
import { defineFormat } from '../reading/open-file.js';
import { described, maximizeNote, show } from '../support/wording.js';
import { layoutOf } from './layouts.js';

export const json = defineFormat({
  summary: '{ "target": NAME, …parameters } for any registered target, with its own log p',
  detect: (file) => layoutOf(file) === 'json' && 'maybe',
  read(file, options) {
    const { target: name, ...parameters } = parseJsonObject(file);
    if (typeof name !== 'string') {
      const names = options.registry.names('targets').join(', ');
      throw new InputError(
        `"target" must name a target, but is ${show(name)}. Choose from: ${names}.`,
      );
    }
    return {
      target: options.registry.createTarget({ name, parameters }),
      description: described(
        `the parameters of target "${name}"`,
        "log p is that target's own",
        maximizeNote(options),
      ),
    };
  },
});

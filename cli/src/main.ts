import { Command } from 'commander';
import { description, version } from '../../package.json';

new Command('twiscope').description(description).version(version).parse();

export * from './at91/soc';
export * from './at91/twi-clock';
export * from './at91/twi-variants';

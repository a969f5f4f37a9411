import { defineEvent } from '../../base/store/events.ts';

/** A caller has been approved or created, or its name or grant has changed. */
export const CALLER_GRANTED = defineEvent<{ caller: string }>('granted');
export const CALLER_REVOKED = defineEvent<{ caller: string }>('revoked');

/** A device has asked to pair. `thumbprint` is that of its key, and `link` the id of the link that asked. */
export const PAIRING_REQUESTED = defineEvent<{ thumbprint: string; link: string }>('pairing requested');
export const PAIRING_APPROVED = defineEvent<{ thumbprint: string }>('approved');
export const PAIRING_DENIED = defineEvent<{ thumbprint: string }>('denied');

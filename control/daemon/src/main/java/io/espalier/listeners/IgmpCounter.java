package io.espalier.listeners;

/** What is counted of IGMP and MLD together, on the interfaces that have a querier. */
public enum IgmpCounter {
    REPORTS_RECEIVED,
    QUERIES_RECEIVED,
    QUERIES_SENT,
    DROPPED_MALFORMED,
    /** Groups and sources that were not recorded, because the state was at its limit. */
    DROPPED_OVER_LIMIT,
    DROPPED_SEND_FAILED
}

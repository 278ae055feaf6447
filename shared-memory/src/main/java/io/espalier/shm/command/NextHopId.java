package io.espalier.shm.command;

/** Names a next hop. */
public record NextHopId(long value) {
    /**
     * The next hop that is this neighbour on this port.
     *
     * @param neighbor any text that stays the same while the neighbour does, such as its IP address
     */
    public static NextHopId of(String port, String neighbor) {
        return new NextHopId(Names.digest(port + '/' + neighbor));
    }
}

package io.espalier.rsvp.codec.wire;

/** Every way in which bytes can fail to be an RSVP message. */
public enum DecodeError {
    TRUNCATED("the message is cut short"),
    BAD_VERSION("the RSVP version is not 1"),
    BAD_MESSAGE_LENGTH("the RSVP length does not match the message"),
    BAD_CHECKSUM("the checksum is wrong"),
    UNKNOWN_MESSAGE_TYPE("the message type is unknown"),
    BAD_BUNDLE("a Bundle is empty or holds another Bundle"),
    BAD_OBJECT_LENGTH("an object's length does not suit its contents"),
    BAD_SUBOBJECT_LENGTH("a subobject's length does not suit its contents"),
    BAD_TLV_LENGTH("a TLV's length does not suit its contents"),
    BAD_PREFIX_LENGTH("a prefix is longer than its address"),
    BAD_NOTICE("a MULTICAST_NOTIFY holds no ERROR_SPEC"),
    BAD_INTSERV_DATA("the Integrated Services data is inconsistent");

    private final String meaning;

    DecodeError(String meaning) {
        this.meaning = meaning;
    }

    public String meaning() {
        return meaning;
    }
}

package io.espalier.address;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class IpAddressTest {
    @ParameterizedTest
    @CsvSource({
        "255.0.10.1, 255.0.10.1",
        "2001:0DB8:0:0:0:0:0:1, 2001:db8::1",
        "2001:db8:0:1:1:1:1:1, 2001:db8:0:1:1:1:1:1",
        "2001:db8:0:0:1:0:0:1, 2001:db8::1:0:0:1",
        "::, ::",
        "::ffff:192.0.2.1, ::ffff:c000:201"
    })
    void printsTheCanonicalForm(String written, String canonical) {
        assertThat(IpAddress.parse(written)).hasToString(canonical);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "10.0.1", "10.0.0.256", "010.0.0.1", "localhost", "1::2::3", ":1", "1.2.3.4::"})
    void refusesWhatIsNoAddress(String text) {
        assertThatIllegalArgumentException().isThrownBy(() -> IpAddress.parse(text));
    }

    @Property(seed = "1")
    void readsBackWhatItPrints(@ForAll long high, @ForAll long low) {
        IpAddress address = IpAddress.ipv6(high, low);
        assertThat(IpAddress.parse(address.toString())).isEqualTo(address);
    }

    @ParameterizedTest
    @CsvSource({
        "10.0.1.1/30, 10.0.1.2, true",
        "10.0.1.1/30, 10.0.1.4, false",
        "0.0.0.0/0, 232.1.1.1, true",
        "0.0.0.0/0, ::1, false",
        "2001:db8::/32, 2001:db8:ffff::1, true",
        "2001:db8::/64, 2001:db8:0:1::, false",
        "2001:db8::/127, 2001:db8::2, false"
    })
    void aPrefixHoldsTheAddressesOfItsNetwork(String prefix, String address, boolean held) {
        assertThat(IpPrefix.parse(prefix).contains(IpAddress.parse(address))).isEqualTo(held);
    }
}

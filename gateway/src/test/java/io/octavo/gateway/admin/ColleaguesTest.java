package io.octavo.gateway.admin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;

class ColleaguesTest {
    private final TestErrands nodes = new TestErrands();
    private final Colleagues.Errand<Words, Words> sign = signing(nodes.start(1));

    record Words(String text) {}

    @Test
    void anAnswerAndARefusalTravelAsTheGoldenFileSays() throws IOException {
        signing(nodes.start(2));

        assertThat(sign.at(1, new Words("a"))).isEqualTo(new Words("a1"));
        assertThat(sign.at(2, new Words("a"))).isEqualTo(new Words("a2"));
        assertThatThrownBy(() -> sign.at(2, new Words("")))
                .hasMessage("Empty")
                .isInstanceOfSatisfying(
                        AdminRefusal.class,
                        refusal -> assertThat(refusal.status()).isEqualTo(409));

        assertThat(nodes.sent)
                .map(bytes -> HexFormat.of().formatHex(bytes.toArray()))
                .isEqualTo(Files.readAllLines(Path.of("src/test/resources/golden/errands-v1.txt")));
    }

    @Test
    void aNodeThatIsDownOrLacksTheErrandIsNamedOrLeftOut() {
        nodes.start(2);
        signing(nodes.start(3));
        signing(nodes.start(4));
        nodes.stop(4);

        assertThat(sign.elsewhere(new Words("a"))).containsExactly(new Words("a3"));
        assertThatThrownBy(() -> sign.at(2, new Words("a"))).hasMessageContaining("Node 2 is starting");
        assertThatThrownBy(() -> sign.at(4, new Words("a"))).hasMessageContaining("Node 4 is down");
        assertThatThrownBy(() -> sign.at(-1, new Words("a"))).hasMessageContaining("no node of this store");
    }

    private static Colleagues.Errand<Words, Words> signing(Colleagues node) {
        return node.share("sign", Words.class, Words.class, Duration.ofSeconds(1), words -> {
            if (words.text.isEmpty()) {
                throw new AdminRefusal(409, "Empty");
            }
            return new Words(words.text + node.self());
        });
    }
}

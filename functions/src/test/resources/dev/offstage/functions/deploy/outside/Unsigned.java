import dev.offstage.client.Client;
import dev.offstage.error.OffstageException;
import java.net.URI;

/** With no AWS jar, a client with a token can be built, and one that must sign says what it lacks. */
public class Unsigned {
  public static void main(String[] args) {
    Client.Builder stack = Client.builder().url(URI.create("http://127.0.0.1:1"));
    stack.token("made-up").build();
    try {
      stack.token(null).build();
    } catch (OffstageException e) {
      System.out.println(e.detail());
    }
  }
}

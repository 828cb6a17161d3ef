import dev.offstage.Offstage;
import dev.offstage.event.Event;
import dev.offstage.session.EventPage;
import dev.offstage.session.Session;
import dev.offstage.session.SessionOptions;

public class Main {
  public static void main(String[] args) {
    Session session = Offstage.createSession("mock", SessionOptions.builder().build());
    session.start("Hello from outside");
    EventPage page;
    do {
      page = session.getEvents();
      for (Event event : page.events()) {
        if (event instanceof Event.Token token) {
          System.out.print(token.text());
        }
      }
    } while (page.running());
    System.out.flush();
  }
}

package dev.offstage.agent.support;

import dev.offstage.agent.Agent;
import java.util.Arrays;
import java.util.List;

/** An agent that can use every {@link Provider}, and so takes the variables of each. */
public interface AnyProviderAgent extends Agent {
  @Override
  default List<String> keyVariables() {
    return Provider.keyVariables();
  }

  @Override
  default List<String> endpointVariables() {
    return Arrays.stream(Provider.values()).map(provider -> provider.endpointVariable).toList();
  }
}

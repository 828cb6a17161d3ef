package dev.offstage.internal.agent.support;

import dev.offstage.internal.agent.Agent;
import java.util.Arrays;
import java.util.List;

/** An agent that can use every {@link ModelVendor}, and so takes the variables of each. */
public interface AnyVendorAgent extends Agent {
  @Override
  default List<String> keyVariables() {
    return ModelVendor.keyVariables();
  }

  @Override
  default List<String> endpointVariables() {
    return Arrays.stream(ModelVendor.values()).map(vendor -> vendor.endpointVariable).toList();
  }
}

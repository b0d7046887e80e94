package everyday;

import support.Parallel;

/** Orders in parallel. */
public class OrderPricingTuned extends OrderPricing {
    @Override
    public Object get() {
        return Parallel.map(orders, financing::price);
    }
}

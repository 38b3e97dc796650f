/** The options that all of our optimizers have. */
export interface DescentOptions {
  /** The learning rate. */
  lr?: number;
  /** The factor of an L2 penalty. */
  weightDecay?: number;
  /** Climbs the gradient instead of descending it. Default false. */
  maximize?: boolean;
}

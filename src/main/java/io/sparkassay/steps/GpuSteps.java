package io.sparkassay.steps;

import io.cucumber.java.en.Given;
import io.cucumber.java.en.Then;
import io.sparkassay.config.ByteSize;
import io.sparkassay.probe.Bound;
import io.sparkassay.probe.gpu.GpuMetric;
import io.sparkassay.scenario.check.ResourceClaims;
import io.sparkassay.scenario.check.Timings;
import io.sparkassay.scenario.run.GpuMonitoring;

/** Steps about what the candidate's last query did on the GPU. */
public final class GpuSteps {
    private final GpuMonitoring gpu;
    private final ResourceClaims resources;
    private final Timings timings;

    public GpuSteps(GpuMonitoring gpu, ResourceClaims resources, Timings timings) {
        this.gpu = gpu;
        this.resources = resources;
        this.timings = timings;
    }

    @Given("the GPU is probed")
    @Example(
            does = "Reports GPU memory, utilisation, time, spills and retries for each later query.",
            value = "Given the GPU is probed")
    public void probed() {
        gpu.start();
    }

    @Then("gpu_memory_used is {bound} {bytes}")
    @Example(
            does = "Checks the query's own peak of device memory, which leaves out RAPIDS's pool.",
            value = "Then gpu_memory_used is at most 8 GB")
    public void memoryUsed(Bound bound, ByteSize limit) {
        resources.requireGpuFigure(GpuMetric.MEMORY_USED, bound, (double) limit.bytes());
    }

    @Then("gpu_device_memory_used is {bound} {bytes}")
    @Example(
            does = "Checks the peak memory of the whole device, with the pool and other programs.",
            value = "Then gpu_device_memory_used is at most 40 GB")
    public void deviceMemoryUsed(Bound bound, ByteSize limit) {
        resources.requireGpuFigure(GpuMetric.DEVICE_MEMORY_USED, bound, (double) limit.bytes());
    }

    @Then("the mean gpu_utilization is {bound} {double}%")
    @Example(
            does = "Checks the busiest GPU's mean utilisation during the query.",
            value = "Then the mean gpu_utilization is at least 30%")
    public void meanUtilization(Bound bound, double percent) {
        resources.requireGpuFigure(GpuMetric.UTILIZATION_MEAN, bound, percent);
    }

    @Then("the peak gpu_utilization is {bound} {double}%")
    @Example(
            does = "Checks the highest utilisation of any GPU during the query.",
            value = "Then the peak gpu_utilization is more than 0%")
    public void peakUtilization(Bound bound, double percent) {
        resources.requireGpuFigure(GpuMetric.UTILIZATION_PEAK, bound, percent);
    }

    @Then("gpu_spark_time is {bound} {double} second(s)")
    @Example(
            does = "Checks how long the query's tasks held the GPU, summed over tasks.",
            value = "Then gpu_spark_time is more than 0 seconds")
    public void sparkTime(Bound bound, double seconds) {
        resources.requireGpuFigure(GpuMetric.SPARK_TIME, bound, seconds);
    }

    @Then("gpu_spill is {bound} {bytes}")
    @Example(does = "Checks what RAPIDS spilled to host memory and to disk.", value = "Then gpu_spill is at most 0 MB")
    public void spill(Bound bound, ByteSize limit) {
        resources.requireGpuFigure(GpuMetric.SPILL, bound, (double) limit.bytes());
    }

    @Then("gpu_spill_time is {bound} {double} second(s)")
    @Example(does = "Checks how long RAPIDS spent spilling.", value = "Then gpu_spill_time is at most 1 second")
    public void spillTime(Bound bound, double seconds) {
        resources.requireGpuFigure(GpuMetric.SPILL_TIME, bound, seconds);
    }

    @Then("gpu_retries is {bound} {int}")
    @Example(
            does = "Checks how often RAPIDS tried work again for want of device memory.",
            value = "Then gpu_retries is at most 0")
    public void retries(Bound bound, int limit) {
        resources.requireGpuFigure(GpuMetric.RETRIES, bound, limit);
    }

    @Then("speedup_factor is at least {double}")
    @Example(
            listing = Example.Listing.NONE,
            does = "Checks the reference's time over the candidate's, as \"at least 0.5 times as fast\" does.",
            value = "Then speedup_factor is at least 0.5")
    public void speedup(double limit) {
        timings.requireAtLeastAsFast(limit);
    }
}

/* Compiles compute shaders with the first Vulkan device, and prints the driver's statistics for
 * each as "FILE<tab>NAME<tab>VALUE". wgpu cannot do this, as it will not open RADV's null device.
 *
 * Usage: radv NAME.spv...     with a NAME.spv.layout, of "SET BINDING TYPE" lines, beside each */

#include <stdio.h>
#include <stdlib.h>
#include <vulkan/vulkan.h>

enum { MOST_SETS = 4, MOST_BINDINGS = 16, MOST_STATISTICS = 64, MOST_WORDS = 1 << 18 };

#define REQUIRE(condition) ((condition) ? (void)0 : (fprintf(stderr, "failed: %s\n", #condition), exit(1)))

/* With the robust access that wgpu asks for, in place of bounds checks of its own. */
static VkDevice open_device(void) {
    VkApplicationInfo application = {.sType = VK_STRUCTURE_TYPE_APPLICATION_INFO, .apiVersion = VK_API_VERSION_1_3};
    VkInstanceCreateInfo about = {.sType = VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO, .pApplicationInfo = &application};
    VkInstance instance;
    REQUIRE(!vkCreateInstance(&about, NULL, &instance));
    VkPhysicalDevice card;
    uint32_t count = 1;
    REQUIRE(vkEnumeratePhysicalDevices(instance, &count, &card) >= 0 && count);

    VkPhysicalDeviceRobustness2FeaturesEXT robustness = {
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_ROBUSTNESS_2_FEATURES_EXT,
        .robustBufferAccess2 = VK_TRUE,
        .robustImageAccess2 = VK_TRUE,
    };
    VkPhysicalDevicePipelineExecutablePropertiesFeaturesKHR reports = {
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PIPELINE_EXECUTABLE_PROPERTIES_FEATURES_KHR,
        .pNext = &robustness,
        .pipelineExecutableInfo = VK_TRUE,
    };
    VkDeviceQueueCreateInfo queue = {
        .sType = VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO,
        .queueCount = 1,
        .pQueuePriorities = &(float){1},
    };
    VkDeviceCreateInfo wanted = {
        .sType = VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO,
        .pNext = &reports,
        .queueCreateInfoCount = 1,
        .pQueueCreateInfos = &queue,
        .enabledExtensionCount = 2,
        .ppEnabledExtensionNames = (const char *[]){"VK_KHR_pipeline_executable_properties", "VK_EXT_robustness2"},
        .pEnabledFeatures = &(VkPhysicalDeviceFeatures){.robustBufferAccess = VK_TRUE},
    };
    VkDevice device;
    REQUIRE(!vkCreateDevice(card, &wanted, NULL, &device));
    return device;
}

static VkPipelineLayout read_layout(VkDevice device, const char *shader) {
    char path[FILENAME_MAX];
    snprintf(path, sizeof path, "%s.layout", shader);
    FILE *file = fopen(path, "r");
    REQUIRE(file);
    VkDescriptorSetLayoutBinding bindings[MOST_SETS][MOST_BINDINGS];
    unsigned counts[MOST_SETS] = {0}, set, binding, type;
    while (fscanf(file, "%u %u %u", &set, &binding, &type) == 3) {
        REQUIRE(set < MOST_SETS && counts[set] < MOST_BINDINGS);
        bindings[set][counts[set]++] =
            (VkDescriptorSetLayoutBinding){binding, type, 1, VK_SHADER_STAGE_COMPUTE_BIT, NULL};
    }
    fclose(file);

    VkDescriptorSetLayout sets[MOST_SETS];
    for (set = 0; set < MOST_SETS; set++) {
        VkDescriptorSetLayoutCreateInfo about = {
            .sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO,
            .bindingCount = counts[set],
            .pBindings = bindings[set],
        };
        REQUIRE(!vkCreateDescriptorSetLayout(device, &about, NULL, &sets[set]));
    }
    VkPipelineLayoutCreateInfo about = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO,
        .setLayoutCount = MOST_SETS,
        .pSetLayouts = sets,
    };
    VkPipelineLayout layout;
    REQUIRE(!vkCreatePipelineLayout(device, &about, NULL, &layout));
    return layout;
}

static VkPipeline compile(VkDevice device, const char *shader) {
    static uint32_t words[MOST_WORDS];
    FILE *file = fopen(shader, "rb");
    REQUIRE(file);
    VkShaderModuleCreateInfo code = {
        .sType = VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO,
        .codeSize = fread(words, 1, sizeof words, file),
        .pCode = words,
    };
    REQUIRE(feof(file) && !fclose(file));
    VkComputePipelineCreateInfo about = {
        .sType = VK_STRUCTURE_TYPE_COMPUTE_PIPELINE_CREATE_INFO,
        .flags = VK_PIPELINE_CREATE_CAPTURE_STATISTICS_BIT_KHR,
        .stage.sType = VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO,
        .stage.stage = VK_SHADER_STAGE_COMPUTE_BIT,
        .stage.pName = "main",
        .layout = read_layout(device, shader),
    };
    REQUIRE(!vkCreateShaderModule(device, &code, NULL, &about.stage.module));
    VkPipeline pipeline;
    REQUIRE(!vkCreateComputePipelines(device, VK_NULL_HANDLE, 1, &about, NULL, &pipeline));
    return pipeline;
}

int main(int count, char **shaders) {
    VkDevice device = open_device();
    PFN_vkGetPipelineExecutableStatisticsKHR get_statistics =
        (PFN_vkGetPipelineExecutableStatisticsKHR)vkGetDeviceProcAddr(device, "vkGetPipelineExecutableStatisticsKHR");
    for (int at = 1; at < count; at++) {
        VkPipelineExecutableInfoKHR executable = {
            .sType = VK_STRUCTURE_TYPE_PIPELINE_EXECUTABLE_INFO_KHR,
            .pipeline = compile(device, shaders[at]),
        };
        VkPipelineExecutableStatisticKHR statistics[MOST_STATISTICS];
        uint32_t found = MOST_STATISTICS;
        for (uint32_t index = 0; index < found; index++) {
            statistics[index] = (VkPipelineExecutableStatisticKHR){.sType = VK_STRUCTURE_TYPE_PIPELINE_EXECUTABLE_STATISTIC_KHR};
        }
        REQUIRE(!get_statistics(device, &executable, &found, statistics));
        for (uint32_t index = 0; index < found; index++) {
            printf("%s\t%s\t%lu\n", shaders[at], statistics[index].name, (unsigned long)statistics[index].value.u64);
        }
    }
    return count < 2;
}

/** Each source in full, under the short form that features cite it by. */
export const SOURCES = {
  'Al-Timemy et al., 2016':
    'Improving the performance against force variation of EMG controlled multifunctional upper-limb prostheses for transradial amputees. doi:10.1109/TNSRE.2015.2445634',
  'Asogbon et al., 2018':
    'Enhancing the robustness of EMG-PR based system against the combined influence of force variation and subject mobility. doi:10.1109/ACIRS.2018.8467236',
  'Barachant et al., 2012':
    'Multiclass brain–computer interface classification by Riemannian geometry. IEEE Transactions on Biomedical Engineering 59(4)',
  'Chen et al., 2007':
    'Characterization of surface EMG signal based on fuzzy entropy. IEEE Transactions on Neural Systems and Rehabilitation Engineering 15(2)',
  'He et al., 2015':
    'Invariant surface EMG feature against varying contraction level for myoelectric control based on muscle coordination. doi:10.1109/JBHI.2014.2330356',
  'Higuchi, 1988': 'Approach to an irregular time series on the basis of the fractal theory. Physica D 31(2)',
  'Hjorth, 1970': 'EEG analysis based on time domain properties. doi:10.1016/0013-4694(70)90143-4',
  'Hudgins et al., 1993': 'A new strategy for multifunction myoelectric control. doi:10.1109/10.204774',
  'Kaiser, 1990': "On a simple algorithm to calculate the 'energy' of a signal. ICASSP",
  'Khushaba, getmswtfeat': 'Multisignal wavelet transform features. https://github.com/RamiKhushaba/getmswtfeat',
  'Lasso Arciniegas and Viveros Melo, 2019': 'Thesis in electronic engineering, Universidad de Nariño',
  'Onay and Mert, 2020':
    'Phasor represented EMG feature extraction against varying contraction level of prosthetic control. doi:10.1016/j.bspc.2020.101881',
  'Ortiz-Catalan, 2015':
    'Cardinality as a highly descriptive feature in myoelectric pattern recognition for decoding motor volition. doi:10.3389/fnins.2015.00416',
  'Pancholi et al., 2019':
    'A novel time-domain based feature for EMG-PR prosthetic and rehabilitation application. doi:10.1109/EMBC.2019.8857399',
  'Phinyomark et al., 2012':
    'Feature reduction and selection for EMG signal classification. doi:10.1016/j.eswa.2012.01.102',
  'Phinyomark et al., 2017':
    'Navigating features: a topologically informed chart of electromyographic features space. doi:10.1098/rsif.2017.0734',
  'Phinyomark et al., 2018':
    'Feature extraction and selection for myoelectric control based on wearable EMG sensors. doi:10.3390/s18051615',
  'Pires, 2023': "Bachelor's project, Instituto Superior de Engenharia de Coimbra",
  putEMG: 'The feature calculator of the putEMG data set. https://biolab.put.poznan.pl/putemg-dataset/',
  'Richman and Moorman, 2000':
    'Physiological time-series analysis using approximate entropy and sample entropy. American Journal of Physiology 278(6)',
  'Samuel et al., 2018':
    "Pattern recognition of electromyography signals based on novel time domain features for amputees' limb motion classification. doi:10.1016/j.compeleceng.2017.04.003",
  'Thongpanja et al., 2016':
    'Probability density functions of stationary surface EMG signals in noisy environments. doi:10.1109/TIM.2016.2534378',
  'Tkach et al., 2010':
    'Study of stability of time-domain features for electromyographic pattern recognition. doi:10.1186/1743-0003-7-21',
  'Tosin, 2023': 'Doctoral thesis, Universidade Federal do Rio Grande do Sul',
} as const;

/** Empty where a feature is nobody's in particular. */
export type Citation = keyof typeof SOURCES | '';

export const ALTIMEMY: Citation = 'Al-Timemy et al., 2016';
export const ASOGBON: Citation = 'Asogbon et al., 2018';
export const HJORTH: Citation = 'Hjorth, 1970';
export const HUDGINS: Citation = 'Hudgins et al., 1993';
export const KHUSHABA: Citation = 'Khushaba, getmswtfeat';
export const LASSO: Citation = 'Lasso Arciniegas and Viveros Melo, 2019';
export const ONAY: Citation = 'Onay and Mert, 2020';
export const PANCHOLI: Citation = 'Pancholi et al., 2019';
export const PHINYOMARK: Citation = 'Phinyomark et al., 2012';
export const PIRES: Citation = 'Pires, 2023';
export const PUTEMG: Citation = 'putEMG';
export const TOSIN: Citation = 'Tosin, 2023';
export const WEARABLE: Citation = 'Phinyomark et al., 2018';

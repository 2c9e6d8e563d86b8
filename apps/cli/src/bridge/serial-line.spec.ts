import { pathsToOffer } from './serial-line.js';

it.each([
  [
    'macOS',
    [{ path: '/dev/tty.usbmodem1101', vendorId: '2341' }, { path: '/dev/tty.BITalino' }],
    ['/dev/tty.usbmodem1101', '/dev/tty.BITalino'],
  ],
  [
    'Linux',
    [{ path: '/dev/ttyS0' }, { path: '/dev/ttyACM0', pnpId: 'usb-Arduino' }, { path: '/dev/rfcomm0' }],
    ['/dev/ttyACM0', '/dev/rfcomm0'],
  ],
  ['Windows', [{ path: 'COM3', pnpId: 'USB\\VID_2341' }], ['COM3']],
])('offers the ports of %s', (_, ports, paths) => expect(pathsToOffer(ports)).toEqual(paths));
